package demo;

import android.app.Activity;
import android.media.MediaPlayer;

/** A player takes a source only while it is idle, so the second onStart gets IllegalStateException. */
public class PlayerState extends Activity {
  private final MediaPlayer player = new MediaPlayer();

  @Override protected void onStart() {
    super.onStart();
    player.reset(); //+
    player.setDataSource("song.ogg"); //? bug=unproved fix=refuted
  }
}
