package demo;

import android.app.Activity;
import android.os.Bundle;
import android.text.Editable;
import android.text.TextWatcher;
import android.widget.TextView;

/** setText calls the watcher before it returns, unless that has been taken off for the moment. */
public class WatchedText extends Activity {
  private String suggestion;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    TextView field = findViewById(1);
    TextWatcher watcher = new TextWatcher() {
      @Override public void beforeTextChanged(CharSequence text, int start, int count, int after) {}

      @Override public void onTextChanged(CharSequence text, int start, int before, int count) {}

      @Override public void afterTextChanged(Editable text) { suggestion = null; }
    };
    field.addTextChangedListener(watcher);
    suggestion = "tulips";
    field.removeTextChangedListener(watcher); //+
    field.setText(suggestion);
    setTitle(suggestion.trim()); //? bug=alarm(onCreate,afterTextChanged) fix=refuted
    field.addTextChangedListener(watcher); //+
  }
}
