package demo;

import android.app.Activity;
import android.content.ComponentName;
import android.content.Intent;
import android.content.ServiceConnection;
import android.os.Bundle;
import android.os.IBinder;

/** Nothing shows that the service is in this process, so it can die despite BIND_AUTO_CREATE. */
public class RemoteService extends Activity {
  private Object service = new Object();

  private final ServiceConnection connection = new ServiceConnection() {
    @Override public void onServiceConnected(ComponentName name, IBinder binder) {
      service = binder;
    }

    @Override public void onServiceDisconnected(ComponentName name) {
      service = null;
    }
  };

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    bindService(new Intent(), connection, 1);
  }

  @Override protected void onResume() {
    super.onResume();
    service.toString(); //? alarm(onServiceConnected,onServiceDisconnected,onResume)
  }
}
