package android.app;

import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import android.view.View;
import android.widget.CheckBox;
import android.widget.EditText;
import java.util.ArrayList;
import java.util.List;
import runner.Scheduler;

public class Activity {
  /** By id. */
  final View[] views = {new View(), new CheckBox(), new EditText()};
  final List<Runnable> afterStart = new ArrayList<>();
  boolean started;

  protected void onCreate(Bundle state) {}

  protected void onStart() {}

  protected void onRestart() {}

  protected void onResume() {}

  protected void onPause() {}

  protected void onStop() {}

  protected void onDestroy() {}

  public void onContentChanged() {}

  protected void onTitleChanged(CharSequence title, int colour) {}

  public void setContentView(int layout) { onContentChanged(); }

  public void setTitle(CharSequence title) { onTitleChanged(title, 0); }

  @SuppressWarnings("unchecked")
  public <T extends View> T findViewById(int id) { return (T) views[id]; }

  public final void runOnUiThread(Runnable work) {
    if (Scheduler.isMainThread()) work.run();
    else new Handler(Looper.getMainLooper()).post(work);
  }
}
