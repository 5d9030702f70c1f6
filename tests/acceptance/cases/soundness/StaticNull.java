package demo;

import android.app.Activity;

//! --check unset-field
// A static field that its initialiser sets to null, in the class that uses it and in another.
public class StaticNull extends Activity {
  static Object own = null;

  static class Holder {
    static Object held = null;
  }

  @Override
  protected void onStart() {
    own.toString(); //? replayed(onStart)
  }

  @Override
  public void onLowMemory() {
    Holder.held.toString(); //? replayed(onLowMemory)
  }
}
