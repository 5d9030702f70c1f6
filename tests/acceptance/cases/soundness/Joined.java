package demo;

import android.app.Activity;

/** The worker clears the field. It has finished only once join returns. */
public class Joined extends Activity {
  static class Job implements Runnable {
    String status;

    @Override public void run() { status = null; }
  }

  @Override protected void onStart() {
    super.onStart();
    Job job = new Job();
    Thread worker = new Thread(job);
    worker.start();
    try { //+
      worker.join(); //+
    } catch (InterruptedException interrupted) { //+
      return; //+
    } //+
    job.status = "done";
    setTitle(job.status.trim()); //? bug=unproved fix=refuted
  }
}
