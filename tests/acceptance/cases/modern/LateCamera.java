package demo;

import android.os.Bundle;
import androidx.appcompat.app.AppCompatActivity;
import androidx.camera.lifecycle.ProcessCameraProvider;
import androidx.core.content.ContextCompat;

/** CameraX is ready some time after it is asked for, by when the activity may have gone. */
public class LateCamera extends AppCompatActivity {
  private final ProcessCameraProvider cameras = new ProcessCameraProvider();

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    ProcessCameraProvider.getInstance(this).addListener(() -> {
      if (isDestroyed()) return; //+
      cameras.bindToLifecycle(this, "back"); //? bug=alarm(onCreate,onDestroy,run) fix=refuted
    }, ContextCompat.getMainExecutor(this));
  }
}
