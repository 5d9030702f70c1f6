package demo;

import android.app.Activity;
import android.os.Bundle;

/** A thread may drop its input when it is done. A task that is posted twice may not. */
public class OneRun extends Activity {
  static class Upload extends Thread {
    private StringBuilder body = new StringBuilder();

    @Override public void run() {
      body.append("sent"); //? bug=alarm(run,run) fix=refuted
      body = null;
    }
  }

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    Upload upload = new Upload();
    upload.start(); //+
    runOnUiThread(upload); //-
    runOnUiThread(upload); //-
  }
}
