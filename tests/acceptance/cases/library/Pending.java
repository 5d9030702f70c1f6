package demo;

//! --timeout 60

import android.app.Activity;
import android.os.AsyncTask;

/** The status of a task says whether it can be executed, and whether its result is still to come. */
public class Pending extends Activity {
  private final Load load = new Load();
  private StringBuilder model;

  @Override protected void onStart() {
    super.onStart();
    model = new StringBuilder();
    if (load.getStatus() == AsyncTask.Status.RUNNING) return; //-
    if (load.getStatus() != AsyncTask.Status.PENDING) return; //+
    load.execute(); //? bug=alarm(onStart,onStart) fix=refuted
  }

  @Override protected void onStop() {
    super.onStop();
    if (load.getStatus().equals(AsyncTask.Status.PENDING)) load.cancel(true); //-
    if (!load.getStatus().equals(AsyncTask.Status.FINISHED)) load.cancel(true); //+
    model = null;
  }

  class Load extends AsyncTask<Void, Void, String> {
    @Override protected String doInBackground(Void... none) { return "row"; }

    @Override protected void onPostExecute(String row) {
      model.append(row); //? bug=alarm(onStart,onStop,onPostExecute) fix=refuted
    }
  }
}
