package demo;

//! --check unset-field

import android.app.Activity;
import android.os.Handler;
import java.util.Timer;
import java.util.TimerTask;

/** Callbacks that are registered as a supertype, or by a `super` call, are beyond the rules of their own type. */
public class Disguised extends Activity {
  private final Handler handler = new Handler();
  private final Timer timer = new Timer();
  private StringBuilder model;

  private final TimerTask tick = new TimerTask() {
    @Override public void run() {
      model.append("tick"); //? bug=alarm(run) fix=refuted
    }
  };

  private final Thread worker = new Thread() {
    @Override public void start() {
      super.start(); //-
    }

    @Override public void run() {
      model.append("work"); //? bug=alarm(run) fix=quiet
    }
  };

  @Override protected void onStart() {
    super.onStart();
    handler.postDelayed(tick, 1000); //-
    worker.start();
  }

  @Override protected void onStop() {
    super.onStop();
    model = new StringBuilder();
    timer.schedule(tick, 1000);
  }
}
