package android.os;

import runner.Scheduler;

public abstract class AsyncTask<Input, Progress, Result> {
  /** Tasks take turns on one executor. */
  private static final class Serial {
    int issued;
    int served;
  }

  private final Handler handler = new Handler(Looper.getMainLooper());
  private boolean cancelled;

  protected void onPreExecute() {}

  protected abstract Result doInBackground(Input... inputs);

  protected void onProgressUpdate(Progress... progress) {}

  protected void onPostExecute(Result result) {}

  protected void onCancelled(Result result) { onCancelled(); }

  protected void onCancelled() {}

  public final AsyncTask<Input, Progress, Result> execute(Input... inputs) {
    onPreExecute();
    Serial serial = Scheduler.singleton(Serial.class, Serial::new);
    int ticket = serial.issued++;
    Scheduler.spawn(() -> {
      Scheduler.await(() -> serial.served == ticket);
      Result result = cancelled ? null : doInBackground(inputs);
      handler.post(() -> {
        if (cancelled) onCancelled(result);
        else onPostExecute(result);
      });
      ++serial.served;
    });
    return this;
  }

  protected final void publishProgress(Progress... progress) {
    if (!cancelled) handler.post(() -> onProgressUpdate(progress));
  }

  public final boolean cancel(boolean interrupt) {
    cancelled = true;
    return true;
  }

  public final boolean isCancelled() { return cancelled; }
}
