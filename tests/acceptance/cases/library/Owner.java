package demo;

import android.app.Activity;
import android.os.AsyncTask;
import android.os.Bundle;
import android.widget.TextView;
import java.lang.ref.WeakReference;

/** A task finds the activity that started it, and no other, through a weak reference. */
public class Owner extends Activity {
  private TextView status;

  private static class Load extends AsyncTask<Void, Void, Void> {
    private final WeakReference<Owner> owner;

    Load(Owner owner) { this.owner = new WeakReference<>(owner); }

    @Override protected Void doInBackground(Void... none) { return null; }

    @Override protected void onPostExecute(Void none) {
      Owner activity = owner.get();
      if (activity == null) return;
      if (activity.isDestroyed()) return; //+
      activity.status.setText("done"); //? bug=alarm(onCreate,onDestroy,onPostExecute) fix=refuted
    }
  }

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    status = new TextView(this);
    new Load(this).execute();
  }

  @Override protected void onDestroy() {
    super.onDestroy();
    status = null;
  }
}
