package demo;

import android.app.Activity;
import android.os.AsyncTask;

/** A witness must run the task that `get()` waits for before it goes on. */
public class AwaitedTask extends Activity {
  private String page;

  class Load extends AsyncTask<Void, Void, Void> {
    @Override protected Void doInBackground(Void... none) {
      page = "loaded";
      return null;
    }
  }

  @Override protected void onStart() {
    super.onStart();
    try {
      new Load().execute().get();
    } catch (Exception failure) {
      return;
    }
    page = null; //-
    setTitle(page.trim()); //? bug=replayed(onStart)
  }
}
