package demo;

import android.app.Activity;
import android.os.Handler;
import android.os.HandlerThread;
import android.os.Looper;
import java.util.ArrayList;
import java.util.List;

/** A task that waits in a collection runs on the thread of whatever it is given to afterwards. */
public class Queued extends Activity {
  private final List<Runnable> waiting = new ArrayList<>();
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    waiting.add(() -> {
      if (log != null) log.append("started"); //? bug=unproved fix=refuted
    });
  }

  @Override protected void onResume() {
    super.onResume();
    HandlerThread worker = new HandlerThread("log"); //-
    worker.start(); //-
    Looper looper = worker.getLooper(); //-
    Looper looper = Looper.getMainLooper(); //+
    new Handler(looper).post(first(waiting));
  }

  private static <T> T first(List<T> items) {
    return items.get(0);
  }

  @Override protected void onStop() {
    super.onStop();
    log = null;
  }
}
