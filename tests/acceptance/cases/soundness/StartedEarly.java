package demo;

import android.app.Activity;

/** A thread sees what was written before it was started. */
public class StartedEarly extends Activity {
  static class Job extends Thread {
    String input;

    @Override public void run() {
      input.trim(); //? bug=unproved fix=refuted
      input = null;
    }
  }

  @Override protected void onStart() {
    super.onStart();
    Job job = new Job();
    job.input = "early"; //+
    job.start();
    job.input = "late"; //-
  }
}
