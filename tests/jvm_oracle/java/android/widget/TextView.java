package android.widget;

import android.text.TextWatcher;
import android.view.View;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import runner.Scheduler;

public class TextView extends View {
  private final List<TextWatcher> watchers = new CopyOnWriteArrayList<>();

  public void addTextChangedListener(TextWatcher watcher) { watchers.add(watcher); }

  public final void setText(CharSequence text) {
    Scheduler.step();
    for (TextWatcher watcher : watchers) watcher.beforeTextChanged(text, 0, 0, 0);
    for (TextWatcher watcher : watchers) watcher.onTextChanged(text, 0, 0, 0);
    for (TextWatcher watcher : watchers) watcher.afterTextChanged(null);
  }
}
