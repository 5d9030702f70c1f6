package android.os;

import runner.Scheduler;

public class HandlerThread {
  private final Looper looper = new Looper();

  public HandlerThread(String name) {}

  public void start() {
    Scheduler.spawn(() -> {
      Looper.CURRENT.set(looper);
      while (true) {
        Scheduler.await(looper::hasWork);
        looper.runNext();
      }
    });
  }

  public Looper getLooper() { return looper; }
}
