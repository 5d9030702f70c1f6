package conform.app;

import static conform.driver.Chance.*;

import android.accessibilityservice.AccessibilityService;
import android.app.IntentService;
import android.app.Service;
import android.app.job.*;
import android.content.Intent;
import android.os.*;
import android.service.notification.NotificationListenerService;
import android.service.quicksettings.TileService;
import android.view.accessibility.AccessibilityEvent;
import conform.driver.Workers;
import java.util.List;

/** One service of each kind. The recorder adds the callbacks that they do not override. */
public final class Components {
  private Components() {}

  public static List<Class<?>> services() {
    return List.of(
        Plain.class, Plain.class, Queue.class, Helper.class, Job.class, Tile.class, Listener.class);
  }

  public static class Plain extends Service {
    private final Registrations registrations = new Registrations(this);

    @Override
    public void onCreate() {
      enlist(registrations);
      react(registrations);
    }

    @Override
    public IBinder onBind(Intent intent) {
      react(registrations);
      return null;
    }

    @Override
    public void onDestroy() {
      react(registrations);
    }
  }

  public static class Queue extends IntentService {
    public Queue() {
      super("queue");
    }

    @Override
    public void onStart(Intent intent, int id) {
      super.onStart(intent, id);
      Workers.finishIntents(this);
    }

    @Override
    protected void onHandleIntent(Intent intent) {}
  }

  public static class Helper extends AccessibilityService {
    @Override
    public void onAccessibilityEvent(AccessibilityEvent event) {}

    @Override
    public void onInterrupt() {}
  }

  public static class Job extends JobService {
    @Override
    public boolean onStartJob(JobParameters parameters) {
      return percent(50);
    }

    @Override
    public boolean onStopJob(JobParameters parameters) {
      return false;
    }
  }

  public static class Tile extends TileService {}

  public static class Listener extends NotificationListenerService {}
}
