package demo;

import android.app.Activity;
import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.os.Handler;
import android.os.HandlerThread;

/** A receiver that is registered with a handler runs on that handler's thread. */
public class ReceiverLooper extends Activity {
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    BroadcastReceiver receiver = new BroadcastReceiver() {
      @Override public void onReceive(Context context, Intent intent) {
        if (log != null) log.append("received"); //? bug=unproved fix=refuted
      }
    };
    HandlerThread worker = new HandlerThread("log"); //-
    worker.start(); //-
    registerReceiver(receiver, new IntentFilter(), null, new Handler(worker.getLooper())); //-
    registerReceiver(receiver, new IntentFilter()); //+
  }

  @Override protected void onStop() {
    super.onStop();
    log = null;
  }
}
