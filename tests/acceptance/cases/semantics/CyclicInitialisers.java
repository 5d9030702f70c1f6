package demo;

import android.app.Activity;

/** Theme's initialiser starts that of Style, which reads a field of Theme: before or after it is set. */
public class CyclicInitialisers extends Activity {
  static class Theme {
    static final Object ACCENT = new Object(); //+
    static final Object STYLE = Style.create();
    static final Object ACCENT = new Object(); //-
  }

  static class Style {
    static final Object BORROWED = Theme.ACCENT;

    static Object create() { return new Object(); }
  }

  private Object accent;

  @Override protected void onResume() {
    super.onResume();
    accent = Theme.STYLE;
    accent = Style.BORROWED;
    setTitle(accent.toString()); //? bug=unproved fix=refuted
  }

  @Override protected void onPause() {
    super.onPause();
    accent = null;
  }
}
