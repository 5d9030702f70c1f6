package demo;

import android.app.Activity;

/** Two threads that run one Runnable race with each other. */
public class SharedRunnable extends Activity {
  static class Job implements Runnable {
    StringBuffer buffer;

    @Override public void run() { //-
    @Override public synchronized void run() { //+
      buffer = new StringBuffer();
      buffer.append("working"); //? bug=unproved fix=refuted
      buffer = null;
    }
  }

  @Override protected void onStart() {
    super.onStart();
    Job job = new Job();
    new Thread(job).start();
    new Thread(job).start();
  }
}
