package conform.driver;

import static org.robolectric.util.ReflectionHelpers.*;

import android.content.Context;
import android.hardware.*;
import android.media.MediaPlayer;
import android.media.MediaRouter;
import android.os.Looper;
import conform.app.Gadgets;
import java.lang.ref.WeakReference;
import java.util.*;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Enters the Java side of sensors, media routes and players where their native side does. */
public final class Devices implements Scenario {
  /** Prepared, completed, buffered, seek complete, video size, error and information. */
  private static final List<Integer> PLAYER_EVENTS = List.of(1, 2, 3, 4, 5, 100, 200);

  private static final List<MediaPlayer> players = new ArrayList<>();

  private final SensorManager sensors;
  private final MediaRouter router;
  private final MediaRouter.UserRouteInfo route;

  @Implements(
      className = "android.hardware.SystemSensorManager$BaseEventQueue",
      isInAndroidSdk = false,
      looseSignatures = true)
  public static class SensorQueue {
    @Implementation(maxSdk = 30)
    protected static long nativeInitBaseEventQueue(
        Object manager, Object self, Object queue, Object name, Object mode, Object owner) {
      return 1;
    }

    @Implementation(minSdk = 31)
    protected static long nativeInitBaseEventQueue(
        Object manager,
        Object self,
        Object queue,
        Object name,
        Object mode,
        Object owner,
        Object tag) {
      return 1;
    }
  }

  Devices(Context context) {
    players.clear();
    sensors = new SystemSensorManager(context, Looper.getMainLooper());
    Sensor sensor = callConstructor(Sensor.class);
    setField(sensor, "mType", Sensor.TYPE_LIGHT);
    Map<Integer, Sensor> byHandle = getField(sensors, "mHandleToSensor");
    byHandle.put(0, sensor);
    router = new MediaRouter(context);
    route = router.createUserRoute(router.createRouteCategory("speakers", false));
    Chance.enlist(new Gadgets(context, sensors, sensor, router, route));
  }

  /** What native code does when a player is made and released. */
  public static MediaPlayer connect(MediaPlayer player) {
    setField(player, "mNativeContext", 1L);
    players.add(player);
    return player;
  }

  public static void disconnect(MediaPlayer player) {
    setField(player, "mNativeContext", 0L);
  }

  @Override
  public void step() throws Exception {
    Chance.oneOf(this::sense, this::play, this::play, this::reroute);
  }

  @Override
  public void end() {
    Hidden.call(getField(getStaticField(MediaRouter.class, "sStatic"), "mCallbacks"), "clear");
    router.selectRoute(MediaRouter.ROUTE_TYPE_LIVE_AUDIO, router.getDefaultRoute());
    router.clearUserRoutes();
  }

  private void sense() {
    Map<SensorEventListener, Object> queues = getField(sensors, "mSensorListeners");
    if (!queues.isEmpty())
      Hidden.call(
          queues.values().iterator().next(),
          "dispatchSensorEvent",
          0,
          new float[16],
          Chance.below(3));
  }

  private void play() {
    if (!players.isEmpty())
      Hidden.call(
          MediaPlayer.class,
          "postEventFromNative",
          new WeakReference<>(Chance.recent(players)),
          Chance.among(PLAYER_EVENTS));
  }

  private void reroute() {
    String change =
        Chance.among(List.of("Changed", "Unselected", "Removed", "PresentationDisplayChanged"));
    Hidden.call(MediaRouter.class, "dispatchRoute" + change, route, MediaRouter.ROUTE_TYPE_USER);
  }
}
