package demo;

import android.app.Activity;

/** Two threads exclude each other only if they take the same monitor. */
public class TwoLocks extends Activity {
  private final Object other = new Object();
  private StringBuffer log;

  private synchronized void note() {
    if (log != null) log.append("started"); //? bug=unproved fix=refuted
  }

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    new Thread(this::note).start();
  }

  @Override protected void onStop() {
    super.onStop();
    synchronized (other) { log = null; } //-
    synchronized (this) { log = null; } //+
  }
}
