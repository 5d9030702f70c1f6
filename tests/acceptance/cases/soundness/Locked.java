package demo;

import android.app.Activity;
import java.util.concurrent.locks.ReentrantLock;

/** A lock protects a test and its use only if the writer takes it too. */
public class Locked extends Activity {
  private final ReentrantLock lock = new ReentrantLock();
  private StringBuffer log;

  @Override protected void onStart() {
    super.onStart();
    log = new StringBuffer();
    new Thread(() -> {
      lock.lock();
      try {
        if (log != null) log.append("started"); //? bug=unproved fix=refuted
      } finally {
        lock.unlock();
      }
    }).start();
  }

  @Override protected void onStop() {
    super.onStop();
    lock.lock(); //+
    log = null;
    lock.unlock(); //+
  }
}
