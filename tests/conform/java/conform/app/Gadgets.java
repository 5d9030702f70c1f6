package conform.app;

import static conform.driver.Chance.*;

import android.content.Context;
import android.hardware.*;
import android.media.MediaPlayer;
import android.media.MediaRouter;
import android.net.Uri;
import conform.driver.Action;
import conform.driver.Devices;

/** Listens to a sensor, to media routes and to a player. */
public final class Gadgets extends MediaRouter.SimpleCallback
    implements SensorEventListener, Action {
  private final Context context;
  private final SensorManager sensors;
  private final Sensor sensor;
  private final MediaRouter router;
  private final MediaRouter.UserRouteInfo route;
  private MediaPlayer player;

  public Gadgets(
      Context context,
      SensorManager sensors,
      Sensor sensor,
      MediaRouter router,
      MediaRouter.UserRouteInfo route) {
    this.context = context;
    this.sensors = sensors;
    this.sensor = sensor;
    this.router = router;
    this.route = route;
  }

  @Override
  public void act() throws Exception {
    oneOf(
        () ->
            oneOf(
                () -> sensors.registerListener(this, sensor, 0),
                () -> sensors.unregisterListener(this)),
        this::route,
        this::play);
  }

  @Override
  public void onSensorChanged(SensorEvent event) {
    react(this);
  }

  @Override
  public void onAccuracyChanged(Sensor changed, int accuracy) {
    react(this);
  }

  @Override
  public void onRouteUnselected(MediaRouter from, int type, MediaRouter.RouteInfo old) {
    react(this);
  }

  private void route() throws Exception {
    oneOf(
        () -> router.addCallback(MediaRouter.ROUTE_TYPE_USER, this),
        () -> router.removeCallback(this),
        () -> router.addUserRoute(route),
        () -> router.removeUserRoute(route),
        () -> router.selectRoute(MediaRouter.ROUTE_TYPE_USER, route));
  }

  private boolean respond() {
    react(this);
    return percent(50);
  }

  private void play() {
    if (player == null || percent(15))
      player =
          Devices.connect(
              percent(70)
                  ? new MediaPlayer()
                  : MediaPlayer.create(context, Uri.parse("rtsp:song")));
    if (percent(25)) {
      player.release();
      Devices.disconnect(player);
      return;
    }
    player.setOnPreparedListener(from -> respond());
    player.setOnCompletionListener(from -> respond());
    player.setOnSeekCompleteListener(from -> respond());
    player.setOnBufferingUpdateListener((from, share) -> respond());
    player.setOnVideoSizeChangedListener((from, width, height) -> respond());
    player.setOnErrorListener((from, what, extra) -> respond());
    player.setOnInfoListener((from, what, extra) -> respond());
  }
}
