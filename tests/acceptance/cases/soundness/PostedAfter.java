package demo;

import android.app.Activity;
import android.os.Handler;
import android.os.Looper;

/** What a worker does before it posts is over when the post runs. What it does afterwards is not. */
public class PostedAfter extends Activity {
  static class Job implements Runnable {
    final Handler main = new Handler(Looper.getMainLooper());
    String status;

    @Override public void run() {
      status = null; //+
      main.post(new Runnable() {
        @Override public void run() {
          status = "done";
          status.trim(); //? bug=unproved fix=refuted
        }
      });
      status = null; //-
    }
  }

  @Override protected void onStart() {
    super.onStart();
    new Thread(new Job()).start();
  }
}
