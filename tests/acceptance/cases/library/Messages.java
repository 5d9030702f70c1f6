package demo;

import android.app.Activity;
import android.app.Dialog;
import android.os.Handler;
import android.os.Message;

/** Removal stops the messages that were sent, and not one that a dialog keeps for later. */
public class Messages extends Activity {
  private StringBuilder model;

  private final Handler sent = new Handler() {
    @Override public void handleMessage(Message message) {
      model.append(message.what); //? bug=alarm(onStart,onStop,handleMessage) fix=refuted
    }
  };

  private final Handler lent = new Handler() {
    @Override public void handleMessage(Message message) {
      model.append(message.what); //? alarm(onStart,onStop,handleMessage)
    }
  };

  @Override protected void onStart() {
    super.onStart();
    model = new StringBuilder();
    sent.sendMessageDelayed(sent.obtainMessage(1, "row"), 100);
    sent.obtainMessage(2).sendToTarget();
    Message.obtain(sent, 3).sendToTarget();
    new Dialog(this).setCancelMessage(lent.obtainMessage(1));
  }

  @Override protected void onStop() {
    super.onStop();
    sent.removeCallbacksAndMessages(null); //+
    lent.removeCallbacksAndMessages(null);
    model = null;
  }
}
