package demo;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;

/** Disabling the view that has the focus calls its focus listener at once. */
public class LostFocus extends Activity {
  private String draft;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    View field = findViewById(1);
    field.setOnFocusChangeListener((view, focused) -> draft = focused ? "" : null);
    findViewById(2).setOnClickListener(send -> {
      if (draft == null) return;
      field.setEnabled(false); //-
      setTitle(draft.trim()); //? bug=alarm(onCreate,onClick,onFocusChange) fix=refuted
      field.setEnabled(false); //+
    });
  }
}
