package demo;

import android.app.Activity;
import android.os.Handler;
import android.os.HandlerThread;
import android.os.Looper;

/** What is posted runs on the thread of the handler's looper, which need not be the main one. */
public class OtherLooper extends Activity {
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    HandlerThread worker = new HandlerThread("log"); //-
    worker.start(); //-
    Looper looper = worker.getLooper(); //-
    Looper looper = Looper.getMainLooper(); //+
    new Handler(looper).post(() -> {
      if (log != null) log.append("started"); //? bug=unproved fix=refuted
    });
  }

  @Override protected void onStop() {
    super.onStop();
    log = null;
  }
}
