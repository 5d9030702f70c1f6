package demo;

import android.app.Activity;

/** A thread that waits gives up its lock, so what it tested before may have changed. */
public class Waiting extends Activity {
  private final Object lock = new Object();
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    synchronized (lock) { log = new StringBuffer(); }
    new Thread(() -> {
      synchronized (lock) {
        if (log == null) return; //-
        try {
          lock.wait(100);
        } catch (InterruptedException interrupted) {
          return;
        }
        if (log == null) return; //+
        log.append("woken"); //? bug=unproved fix=refuted
      }
    }).start();
  }

  @Override protected void onStop() {
    super.onStop();
    synchronized (lock) { log = null; }
  }
}
