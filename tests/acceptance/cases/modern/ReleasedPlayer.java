package demo;

import androidx.appcompat.app.AppCompatActivity;
import androidx.media3.common.Player;
import androidx.media3.exoplayer.ExoPlayer;

/** A player that is only forgotten goes on telling its listener. */
public class ReleasedPlayer extends AppCompatActivity {
  private ExoPlayer player;

  @Override protected void onStart() {
    super.onStart();
    player = new ExoPlayer.Builder(this).build();
    player.addListener(new Player.Listener() {
      @Override public void onIsPlayingChanged(boolean playing) {
        if (!playing) player.play(); //? bug=alarm(onStart,onStop,onIsPlayingChanged) fix=refuted
      }
    });
  }

  @Override protected void onStop() {
    super.onStop();
    player.release(); //+
    player = null;
  }
}
