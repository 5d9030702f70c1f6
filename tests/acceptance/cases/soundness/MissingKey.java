package demo;

import android.app.Activity;
import java.util.HashMap;
import java.util.Map;

/** A map gives null for a key that it lacks. */
public class MissingKey extends Activity {
  private final Map<String, String> names = new HashMap<>();
  private String selected;

  @Override protected void onResume() {
    super.onResume();
    selected = names.get("rose");
    if (selected == null) return; //+
    setTitle(selected.trim()); //? bug=unproved fix=refuted
  }

  @Override protected void onPause() {
    super.onPause();
    selected = null;
  }
}
