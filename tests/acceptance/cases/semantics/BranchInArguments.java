package demo;

import android.app.Activity;

/** After a branch among its arguments, a constructor is called on a copy of the new object. */
public class BranchInArguments extends Activity {
  static class Label {
    String text;

    Label(String text) { this.text = text; }

    void rename(String other) { text = other; }
  }

  private Label label = new Label("none");

  @Override protected void onStart() {
    super.onStart();
    label = new Label(isFinishing() ? "bye" : "hello"); //+
    label = new Label(isFinishing() ? "bye" : null); //-
  }

  @Override protected void onStop() {
    super.onStop();
    label.rename("gone");
    Label spare = new Label("spare");
    spare.text = null;
  }

  @Override protected void onResume() {
    super.onResume();
    setTitle(label.text.trim()); //? bug=replayed fix=refuted
  }
}
