package demo;

import android.app.Activity;
import org.thirdparty.Bus;
import org.thirdparty.Subscribe;

/** A library calls annotated methods by reflection, also private ones and overrides. */
public class Annotated extends Activity {
  private static String first = "a";
  private static String second = "a";

  static class Base {
    @Subscribe public void onEvent(String event) {}
  }

  static class Listener extends Base {
    @Override public void onEvent(String event) { first = null; }

    @Subscribe private void onOther(String event) { second = null; }
  }

  @Override protected void onStart() {
    Listener listener = new Listener();
    Bus.register(listener); //-
  }

  @Override protected void onStop() {
    first.length(); //? bug=alarm(onStart,onEvent,onStop) fix=quiet
    second.length(); //? bug=alarm(onStart,onOther,onStop) fix=quiet
  }
}
