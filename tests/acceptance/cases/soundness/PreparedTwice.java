package demo;

import android.app.Activity;
import android.media.MediaPlayer;

/** create() has already prepared the player. Only a stopped one can be prepared again. */
public class PreparedTwice extends Activity {
  @Override protected void onStart() {
    super.onStart();
    MediaPlayer player = MediaPlayer.create(this, 1);
    player.stop(); //+
    player.prepare(); //? bug=alarm(onStart) fix=refuted
  }
}
