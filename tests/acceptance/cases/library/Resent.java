package demo;

import android.app.Activity;
import android.os.Handler;
import android.os.Message;

/** A copy of a message goes to the same handler, although the app never names that handler again. */
public class Resent extends Activity {
  private StringBuilder model;
  private Message last;

  private final Handler handler = new Handler() {
    @Override public void handleMessage(Message message) {
      last = Message.obtain(message); //-
      model.append(message.what); //? bug=unproved fix=refuted
    }
  };

  @Override protected void onStart() {
    super.onStart();
    model = new StringBuilder();
    handler.sendEmptyMessage(1);
  }

  @Override protected void onStop() {
    super.onStop();
    handler.removeCallbacksAndMessages(null);
    model = null;
    if (last != null) last.sendToTarget();
  }
}
