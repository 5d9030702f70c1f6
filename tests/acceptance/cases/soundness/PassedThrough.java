package demo;

import android.app.Activity;

/** A null goes through helpers, past tests that only seem to stop it, and into handlers. */
public class PassedThrough extends Activity {
  private String source = "";
  private String returned = "";
  private String recursed = "";
  private String misjudged = "";
  private String replaced = "";
  private String caught = "";
  private String defaulted = "";
  private String other = "";

  static String same(String text) { return text; }
  static String sameAfter(String text, int turns) { return turns == 0 ? text : sameAfter(text, turns - 1); }
  static boolean isEmpty(String text) { return text == null || text.length() == 0; }
  static boolean isBlank(String text) { return text != null && text.length() == 0; }
  static boolean isMissing(String text) {
    if (text == null) text = "given";
    return text.length() == 0;
  }

  @Override protected void onPause() {
    super.onPause();
    source = null;
  }

  @Override protected void onStop() {
    super.onStop();
    String text = source;
    returned = same(text);
    other = same("other");
    recursed = sameAfter(text, 1);
    if (!isBlank(text)) misjudged = text;
    if (!isMissing(text)) replaced = text;
    defaulted = isEmpty(text) ? "default" : text;
    try {
      text.trim();
    } catch (NullPointerException expected) {
      caught = text;
    }
  }

  @Override protected void onRestart() {
    super.onRestart();
    switch (hashCode()) {
      case 0: returned.trim(); break; //? unproved
      case 1: recursed.trim(); break; //? unproved
      case 2: misjudged.trim(); break; //? unproved
      case 3: replaced.trim(); break; //? unproved
      case 4: caught.trim(); break; //? unproved
      case 5: defaulted.trim(); break; //? refuted
      default: other.trim(); //? refuted
    }
  }
}
