package demo;

import android.app.Activity;

/** A static synchronized method takes the monitor of its class. */
public class StaticMonitor extends Activity {
  private static StringBuffer log = new StringBuffer();

  private static synchronized void note() {
    if (log != null) log.append("started"); //? bug=unproved fix=refuted
  }

  @Override protected void onStart() {
    super.onStart();
    new Thread(StaticMonitor::note).start();
  }

  @Override protected void onStop() {
    super.onStop();
    synchronized (this) { log = null; } //-
    synchronized (StaticMonitor.class) { log = null; } //+
  }
}
