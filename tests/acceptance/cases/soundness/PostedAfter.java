package demo;

import android.app.Activity;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;

/** What a worker does before it posts is over when the post runs. What it does afterwards is not. */
public class PostedAfter extends Activity {
  private final Handler main = new Handler(Looper.getMainLooper());
  private String status;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    status = null;
    new Thread(() -> {
      status = "done"; //+
      main.post(() -> {
        status.trim(); //? bug=unproved fix=refuted
      });
      status = "done"; //-
    }).start();
  }
}
