//! --check leak
package demo;

import android.app.Activity;
import android.content.Context;
import android.hardware.Sensor;
import android.hardware.SensorEvent;
import android.hardware.SensorEventListener;
import android.hardware.SensorManager;
import android.os.Bundle;
import android.view.View;
import java.util.ArrayList;
import java.util.List;

/** Each kind of reference that outlives an activity, and its release. */
public class Leaked extends Activity {
  static Activity current;
  static View banner;
  static Context application;
  static final List<Runnable> observers = new ArrayList<>();
  static final Presenter presenter = new Presenter();

  static class Presenter {
    Leaked screen;
  }

  private final SensorManager sensors = new SensorManager();
  private final Runnable observer = () -> finish();
  private final SensorEventListener listener = new SensorEventListener() {
    @Override public void onSensorChanged(SensorEvent event) { finish(); }
    @Override public void onAccuracyChanged(Sensor sensor, int accuracy) {}
  };

  @Override protected void onCreate(Bundle state) {
    current = this; //? bug=alarm(onCreate,onDestroy) fix=refuted
    banner = findViewById(1); //? bug=alarm(onCreate,onDestroy) fix=refuted
    presenter.screen = this; //? bug=alarm(onCreate,onDestroy) fix=refuted
    observers.add(observer); //? bug=alarm(onCreate,onDestroy) fix=refuted
    sensors.registerListener(listener, null, 0); //? bug=alarm(onCreate,onDestroy) fix=refuted
    application = getApplicationContext(); //? quiet
  }

  @Override protected void onDestroy() {
    if (current == this) current = null; //+
    banner = null; //+
    presenter.screen = null; //+
    observers.remove(observer); //+
    sensors.unregisterListener(listener); //+
  }
}
