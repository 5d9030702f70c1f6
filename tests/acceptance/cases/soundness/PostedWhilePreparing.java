package demo;

import android.app.Activity;
import android.os.AsyncTask;
import android.os.Bundle;
import android.os.Handler;
import android.os.HandlerThread;

/** The work that races with onCreate is made inside one of its calls. */
public class PostedWhilePreparing extends Activity {
  private String status;
  private Handler worker;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    HandlerThread thread = new HandlerThread("worker");
    thread.start();
    worker = new Handler(thread.getLooper());
    new AsyncTask<Void, Void, Void>() {
      @Override protected void onPreExecute() { worker.post(() -> status = null); }

      @Override protected Void doInBackground(Void... none) { return null; }
    }.execute();
    status = "fresh";
    status.length(); //? unproved
  }
}
