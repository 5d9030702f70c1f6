package demo;

import android.app.Activity;

/** No thread can see an enum's constants before they are set. */
public class SharedConstants extends Activity {
  enum Phase { IDLE, LOADING, DONE }

  private volatile Phase phase;

  @Override protected void onStart() {
    super.onStart();
    phase = Phase.LOADING;
    new Thread(new Runnable() {
      @Override public void run() {
        phase = Phase.DONE;
        phase = null; //-
      }
    }).start();
    setTitle(phase.toString()); //? bug=unproved fix=refuted
  }

  @Override protected void onDestroy() {
    super.onDestroy();
    phase = null;
  }
}
