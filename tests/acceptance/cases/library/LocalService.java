package demo;

import android.app.Activity;
import android.app.Service;
import android.content.ComponentName;
import android.content.Intent;
import android.content.ServiceConnection;
import android.os.Binder;
import android.os.Bundle;
import android.os.IBinder;

/** The cast shows that the service is in this process. Only BIND_AUTO_CREATE keeps it from being stopped. */
public class LocalService extends Activity {
  private StringBuilder queue = new StringBuilder();

  static class Player extends Binder {
    StringBuilder newQueue() {
      return new StringBuilder();
    }
  }

  public static class Playing extends Service {
    @Override public IBinder onBind(Intent intent) {
      return new Player();
    }
  }

  private final ServiceConnection connection = new ServiceConnection() {
    @Override public void onServiceConnected(ComponentName name, IBinder binder) {
      queue = ((Player) binder).newQueue();
    }

    @Override public void onServiceDisconnected(ComponentName name) {
      queue = null;
    }
  };

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    bindService(new Intent(), connection, 0); //-
    bindService(new Intent(), connection, 1); //+
  }

  @Override protected void onResume() {
    super.onResume();
    queue.append("next"); //? bug=alarm(onServiceConnected,onServiceDisconnected,onResume) fix=refuted
  }
}
