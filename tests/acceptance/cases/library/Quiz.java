package demo;

import android.app.Activity;
import android.os.CountDownTimer;
import android.widget.TextView;
import java.util.Timer;
import java.util.TimerTask;

/** A countdown ticks on after the screen has let go of its view. A timer's task can outlast cancel(), on its thread. */
public class Quiz extends Activity {
  private TextView clock;
  private CountDownTimer countdown;
  private Timer autosave;

  @Override protected void onResume() {
    super.onResume();
    clock = new TextView(this);
    countdown = new CountDownTimer(30000, 1000) {
      @Override public void onTick(long left) {
        clock.setText("hurry"); //? bug=alarm(onResume,onPause,onTick) fix=refuted
      }

      @Override public void onFinish() {}
    }.start();
    autosave = new Timer();
    autosave.schedule(new TimerTask() {
      @Override public void run() {
        clock.getId(); //? bug=alarm(onResume,run) //-
        runOnUiThread(() -> { if (clock != null) clock.getId(); }); //? fix=refuted //+
      }
    }, 0, 5000);
  }

  @Override protected void onPause() {
    super.onPause();
    countdown.cancel(); //+
    autosave.cancel();
    clock = null;
  }
}
