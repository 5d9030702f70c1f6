package demo.composeeffects

import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.activity.compose.setContent
import androidx.compose.material3.Button
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberCoroutineScope
import androidx.compose.runtime.setValue
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch

class Player {
  var title = ""

  fun play() {}
}

/** A composition outlives onStop, and is over by onDestroy. */
class ComposeEffects : ComponentActivity() {
  private var player: Player? = Player()

  override fun onCreate(state: Bundle?) {
    super.onCreate(state)
    setContent { Controls() }
  }

  @Composable
  private fun Controls() {
    var clicks by remember { mutableStateOf(0) }
    val scope = rememberCoroutineScope()
    LaunchedEffect(clicks) {
      delay(10)
      player!!.play() //? bug=alarm(onStop,resume) fix=refuted
    }
    DisposableEffect(Unit) {
      onDispose { fadeOut() }
    }
    Button(onClick = {
      clicks += 1
      scope.launch {
        delay(10)
        player!!.play() //? bug=alarm(onStop,resume) fix=refuted
      }
    }) {
      Text("Later")
    }
    Button(onClick = { player!!.play() }) { Text("Play") } //? bug=alarm(onStop,invoke) fix=refuted
  }

  private fun fadeOut() {
    player!!.play() //? bug=alarm(onStop,dispose) fix=refuted
  }

  override fun onStop() { //-
  override fun onDestroy() { //+
    player = null
  }
}
