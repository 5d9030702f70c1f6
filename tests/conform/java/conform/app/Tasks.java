package conform.app;

import static conform.driver.Chance.*;

import android.os.AsyncTask;
import conform.driver.Action;
import conform.driver.Workers;
import java.util.concurrent.TimeUnit;

/** Executes, cancels and asks AsyncTasks. */
public final class Tasks implements Action {
  private Task latest;

  @Override
  public void act() throws Exception {
    if (latest == null || percent(15)) latest = new Task();
    latest.act();
  }

  private static final class Task extends AsyncTask<Void, Void, Void> implements Action {
    @Override
    public void act() throws Exception {
      oneOf(
          () -> execute(),
          () -> executeOnExecutor(Workers.EXECUTOR),
          () -> cancel(false),
          () -> isCancelled(),
          () -> getStatus(),
          () -> get(0, TimeUnit.SECONDS));
    }

    @Override
    protected void onPreExecute() {
      react(this);
    }

    @Override
    protected Void doInBackground(Void... nothing) {
      publishProgress();
      react(() -> oneOf(() -> isCancelled(), () -> cancel(false)));
      return null;
    }

    @Override
    protected void onProgressUpdate(Void... nothing) {
      react(this);
    }

    @Override
    protected void onPostExecute(Void nothing) {
      react(this);
    }

    @Override
    protected void onCancelled() {
      react(this);
    }
  }
}
