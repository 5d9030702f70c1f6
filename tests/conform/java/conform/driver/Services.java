package conform.driver;

import android.accessibilityservice.*;
import android.app.*;
import android.app.job.*;
import android.content.*;
import android.content.pm.*;
import android.content.res.CompatibilityInfo;
import android.os.*;
import android.service.notification.*;
import android.service.quicksettings.*;
import android.view.accessibility.AccessibilityEvent;
import conform.app.Components;
import java.util.List;
import org.robolectric.RuntimeEnvironment;

/**
 * Sends ActivityThread and a service's binder their messages in any order, also after the service
 * has been stopped.
 */
final class Services implements Scenario {
  private final Context context = RuntimeEnvironment.getApplication();
  private final ServiceInfo info = new ServiceInfo();
  private IBinder token;
  private boolean stopped;

  Services() {
    info.applicationInfo = context.getApplicationInfo();
    info.packageName = context.getPackageName();
    info.name = Chance.among(Components.services()).getName();
    create();
  }

  @Override
  public void step() throws Exception {
    IApplicationThread client = SystemServer.client();
    Chance.oneOf(
        () ->
            client.scheduleServiceArgs(
                token,
                new ParceledListSlice<>(
                    List.of(new ServiceStartArgs(Chance.percent(25), 1, 0, intent())))),
        () -> Hidden.call(client, "scheduleBindService", token, intent(), Chance.percent(25)),
        () -> client.scheduleUnbindService(token, intent()),
        () -> Chance.oneOf(this::stop, this::create),
        this::callBinder,
        this::callBinder,
        SystemServer::notifyApp);
  }

  @Override
  public void end() throws RemoteException {
    stop();
  }

  private void create() {
    if (token != null && !stopped) return;
    token = new Binder();
    stopped = false;
    Hidden.call(
        SystemServer.client(),
        "scheduleCreateService",
        token,
        info,
        CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO);
  }

  private void stop() throws RemoteException {
    stopped = true;
    SystemServer.client().scheduleStopService(token);
  }

  private Intent intent() {
    Binder tiles = new Binder();
    tiles.attachInterface(
        Hidden.standIn(IQSService.class, (method, arguments) -> null),
        "android.service.quicksettings.IQSService");
    Bundle extras = new Bundle();
    extras.putBinder(TileService.EXTRA_SERVICE, tiles);
    return new Intent().putExtras(extras);
  }

  private void callBinder() throws Exception {
    if (SystemServer.binders.isEmpty()) {
      Hidden.call(SystemServer.client(), "scheduleBindService", token, intent());
      return;
    }
    Object binder = Chance.recent(SystemServer.binders);
    if (binder instanceof IJobService job) {
      JobParameters parameters = Hidden.make(JobParameters.class, new Binder());
      Chance.oneOf(() -> job.startJob(parameters), () -> job.stopJob(parameters));
    } else if (binder instanceof IQSTileService tile) {
      Chance.oneOf(tile::onStartListening, tile::onStopListening, () -> tile.onClick(new Binder()));
    } else if (binder instanceof IAccessibilityServiceClient helper) {
      Chance.oneOf(
          () ->
              helper.init(
                  Hidden.standIn(
                      IAccessibilityServiceConnection.class, (method, arguments) -> null),
                  1,
                  new Binder()),
          () -> helper.onAccessibilityEvent(AccessibilityEvent.obtain(), true),
          helper::onInterrupt);
    } else if (binder instanceof INotificationListener listener) {
      NotificationRankingUpdate ranks =
          new NotificationRankingUpdate(new NotificationListenerService.Ranking[0]);
      StatusBarNotification shown =
          new StatusBarNotification(
              "other", "other", 1, null, 0, 0, 0, new Notification(), UserHandle.SYSTEM, 0);
      IStatusBarNotificationHolder holder =
          Hidden.standIn(IStatusBarNotificationHolder.class, (method, arguments) -> shown);
      Chance.oneOf(
          () -> listener.onListenerConnected(ranks),
          () -> listener.onNotificationPosted(holder, ranks),
          () -> listener.onNotificationRemoved(holder, ranks, null, 0));
    }
  }
}
