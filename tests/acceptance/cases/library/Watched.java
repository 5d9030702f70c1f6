package demo;

import android.app.Activity;
import android.database.ContentObserver;
import org.thirdparty.Bus;

/** An observer without a handler is called on a binder's thread. */
public class Watched extends Activity {
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    Bus.register(new ContentObserver(null) {
      @Override public void onChange(boolean self) {
        if (log != null) log.append("changed"); //? unproved
      }
    });
  }

  @Override protected void onStop() {
    super.onStop();
    log = null;
  }
}
