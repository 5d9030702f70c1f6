package demo;

import android.app.Activity;
import android.widget.CheckBox;

/** A listener that throws inside a call leaves its work half done, and the caller goes on. */
public class CaughtListener extends Activity {
  private String choice = "none";

  @Override protected void onStart() {
    super.onStart();
    CheckBox box = new CheckBox(this);
    box.setOnCheckedChangeListener((button, checked) -> {
      choice = null; //-
      choice = getIntent().toString().trim();
    });
    try {
      box.setChecked(true);
    } catch (RuntimeException ignored) {
      setTitle("Unknown");
    }
  }

  @Override protected void onStop() {
    super.onStop();
    choice.trim(); //? bug=unproved fix=quiet
  }
}
