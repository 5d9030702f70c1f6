package demo;

import android.app.Activity;
import android.os.Bundle;
import android.os.Handler;

/** The latest post of `show` follows that of `load`, but an earlier one is ahead of both. */
public class PostedTwice extends Activity {
  private final Handler handler = new Handler();
  private StringBuilder rows;

  private final Runnable load = new Runnable() {
    @Override public void run() {
      rows = new StringBuilder();
    }
  };

  private final Runnable show = new Runnable() {
    @Override public void run() {
      rows.append("end"); //? alarm(onCreate,run)
    }
  };

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    rows = null;
    handler.post(show);
    handler.post(load);
    handler.post(show);
  }
}
