package demo;

import android.app.Activity;
import android.os.AsyncTask;

/** The task is made, and prepared inside execute(), long before its work meets the null. */
public class PreparedEarlier extends Activity {
  private String query = "first";

  @Override protected void onResume() {
    super.onResume();
    new AsyncTask<Void, Void, Void>() {
      @Override protected void onPreExecute() { query = "staged"; }

      @Override protected Void doInBackground(Void... none) {
        query.length(); //? alarm(onResume,onPreExecute,onPause,doInBackground)
        return null;
      }
    }.execute();
  }

  @Override protected void onPause() {
    super.onPause();
    query = null;
  }
}
