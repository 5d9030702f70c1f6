package android.os;

import runner.Scheduler;

public class Handler {
  private final Looper looper;

  public Handler() { this(Looper.myLooper()); }

  public Handler(Looper looper) { this.looper = looper; }

  public final boolean post(Runnable work) { return postDelayed(work, 0); }

  public final boolean postDelayed(Runnable work, long delay) {
    Scheduler.step();
    return looper.queue.add(new Looper.Posted(this, work, delay > 0));
  }

  public final void removeCallbacks(Runnable work) {
    looper.queue.removeIf(posted -> posted.handler() == this && posted.work() == work);
  }

  public final void removeCallbacksAndMessages(Object token) {
    looper.queue.removeIf(posted -> posted.handler() == this);
  }
}
