package demo;

import android.app.Activity;
import android.hardware.Sensor;
import android.hardware.SensorEvent;
import android.hardware.SensorEventListener;
import android.hardware.SensorManager;
import android.widget.TextView;

/** A sensor goes on reporting until its listener is unregistered. */
public class Sensed extends Activity implements SensorEventListener {
  private final SensorManager sensors = new SensorManager();
  private TextView reading;

  @Override protected void onResume() {
    reading = new TextView(this);
    sensors.registerListener(this, null, 3);
  }

  @Override public void onSensorChanged(SensorEvent event) {
    reading.setText("Moved"); //? bug=alarm(onResume,onPause,onSensorChanged) fix=refuted
  }

  @Override public void onAccuracyChanged(Sensor sensor, int accuracy) {}

  @Override protected void onPause() {
    sensors.unregisterListener(this); //+
    reading = null;
  }
}
