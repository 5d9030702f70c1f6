package demo;

import android.app.Activity;

/** A worker's result is there only once it has been joined. */
public class JoinedResult extends Activity {
  static class Job extends Thread {
    String result;

    @Override public void run() { result = "done"; }

    void clear() { result = null; }
  }

  @Override protected void onStart() {
    super.onStart();
    Job job = new Job();
    job.clear();
    job.start();
    try { //+
      job.join(); //+
    } catch (InterruptedException interrupted) { //+
      return; //+
    } //+
    setTitle(job.result.trim()); //? bug=unproved fix=refuted
  }
}
