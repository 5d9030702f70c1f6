package demo;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;
import android.widget.CompoundButton;

/** A listener does harm only while the one that calls it has a flag set. */
public class InnerWindow extends Activity {
  private final CompoundButton box = new CompoundButton(this);
  private final View button = new View(this);
  private static Object draft;
  private static boolean clicking;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    box.setOnCheckedChangeListener(new CompoundButton.OnCheckedChangeListener() {
      @Override public void onCheckedChanged(CompoundButton changed, boolean checked) {
        clicking = true; //-
        button.performClick();
        clicking = false;
      }
    });
    button.setOnClickListener(new View.OnClickListener() {
      @Override public void onClick(View clicked) {
        if (clicking) draft = null;
      }
    });
  }

  @Override protected void onResume() {
    super.onResume();
    draft = new Object();
    clicking = false;
    box.setChecked(true);
    draft.toString(); //? bug=unproved fix=refuted
  }
}
