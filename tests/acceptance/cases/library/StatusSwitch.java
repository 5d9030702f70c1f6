package demo;

import android.app.Activity;
import android.os.AsyncTask;

/** The ordinals of a library's enum are not in the app, so a switch on one compares its constants. */
public class StatusSwitch extends Activity {
  static class Load extends AsyncTask<Void, Void, Void> {
    @Override protected Void doInBackground(Void... none) { return null; }
  }

  private final Load load = new Load();

  @Override protected void onResume() {
    super.onResume();
    switch (load.getStatus()) {
      case RUNNING:
        setTitle("loading");
        break; //+
      case PENDING:
        load.execute(); //? bug=replayed(onResume,onResume) fix=refuted
        break;
      default:
        break;
    }
  }
}
