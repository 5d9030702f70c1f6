package demo;

import android.app.Activity;
import android.content.Context;
import android.os.Bundle;
import android.view.View;

/** A run has to inflate the custom view, and finds the lazy singleton already made by a callback off its path. */
public class Inflated extends Activity {
  public static class Gauge extends View {
    public Gauge(Context context) { super(context); }

    void reset() {}
  }

  static class Session {
    private static Session instance;
    String user = "";

    static Session get() {
      if (instance == null) instance = new Session();
      return instance;
    }

    void signOut() { user = null; }
  }

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    ((Gauge) findViewById(1)).reset();
    Session.get();
  }

  @Override protected void onPause() {
    super.onPause();
    Session.get().signOut();
  }

  @Override protected void onStop() {
    super.onStop();
    Session.get().user.length(); //? replayed(onCreate,onPause,onStop)
  }
}
