package demo;

import android.app.AlertDialog;
import android.app.Service;
import android.content.Intent;

/** A service has no window token, so a builder cannot show a dialog for it. */
public class ServiceDialog extends Service {
  @Override public int onStartCommand(Intent intent, int flags, int id) {
    new AlertDialog.Builder(this).setMessage("Done").show(); //? alarm(onStartCommand)
    return 0;
  }
}
