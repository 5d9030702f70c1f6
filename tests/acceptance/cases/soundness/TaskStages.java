package demo;

import android.app.Activity;
import android.os.AsyncTask;

/** A task's stages follow each other, though on two threads. Progress is reported while the work goes on. */
public class TaskStages extends Activity {
  static class Download extends AsyncTask<Void, Void, Void> {
    String status;

    @Override protected Void doInBackground(Void... none) {
      publishProgress();
      status = null;
      return null;
    }

    @Override protected void onProgressUpdate(Void... none) { //-
    @Override protected void onPostExecute(Void none) { //+
      status = "shown";
      status.trim(); //? bug=unproved fix=refuted
    }
  }

  @Override protected void onStart() {
    super.onStart();
    new Download().execute();
  }
}
