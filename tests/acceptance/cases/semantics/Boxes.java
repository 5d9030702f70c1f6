package demo;

import android.app.Activity;

/** A `Boolean` guards as a `boolean` does. */
public class Boxes extends Activity {
  private Boolean live = false;
  private Boolean parsed = new Boolean(getPackageName());
  private StringBuilder log;

  @Override protected void onStart() {
    log = new StringBuilder();
    live = true;
  }

  @Override protected void onStop() {
    log = null;
    live = false; //+
  }

  @Override public void onLowMemory() {
    if (live) log.length(); //? bug=alarm(onStart,onStop,onLowMemory) fix=refuted
  }

  @Override public void onBackPressed() {
    if (parsed) log.length(); //? alarm(onBackPressed)
  }
}
