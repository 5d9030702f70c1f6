package demo;

import android.app.IntentService;
import android.content.Intent;

/** A service's worker takes one request at a time. The main thread does not wait for it. */
public class SerialWorker extends IntentService {
  private String request;

  public SerialWorker() { super("frames"); }

  @Override protected void onHandleIntent(Intent intent) {
    request = "frame";
    request.trim(); //? bug=alarm(onHandleIntent,onDestroy) fix=refuted
    request = null;
  }

  @Override public void onDestroy() {
    request = null; //-
    super.onDestroy();
  }
}
