package conform.app;

import static conform.driver.Chance.*;

import android.content.*;
import android.os.IBinder;
import conform.driver.Action;

/** A receiver and a connection to a service, registered with one activity or service. */
final class Registrations extends BroadcastReceiver implements ServiceConnection, Action {
  private final Context context;

  Registrations(Context context) {
    this.context = context;
  }

  @Override
  public void act() throws Exception {
    oneOf(
        () -> context.registerReceiver(this, new IntentFilter("news")),
        () -> context.unregisterReceiver(this),
        () ->
            context.bindService(
                new Intent().setClassName("other", "Remote"), this, Context.BIND_AUTO_CREATE),
        () -> context.unbindService(this));
  }

  @Override
  public void onReceive(Context from, Intent intent) {
    react(this);
  }

  @Override
  public void onServiceConnected(ComponentName name, IBinder binder) {
    react(this);
  }

  @Override
  public void onServiceDisconnected(ComponentName name) {
    react(this);
  }
}
