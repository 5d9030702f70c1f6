package demo.queuedlaunch

import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.lifecycle.MutableLiveData
import androidx.lifecycle.Observer
import androidx.lifecycle.lifecycleScope
import kotlinx.coroutines.launch

/** Main.immediate queues what an observer launches while a coroutine sets its value, but starts it in onCreate. */
class QueuedLaunch : ComponentActivity() {
  private val changes = MutableLiveData<String>()
  private var title: String? = null
  private var summary: String? = null

  override fun onCreate(state: Bundle?) {
    changes.observe(this, Observer { summarise() })
    title = null
    lifecycleScope.launch {
      title = "Feed"
      changes.value = "loaded"
    }
  }

  override fun onStart() {
    title!!.length //? quiet
  }

  private fun summarise() {
    summary = null
    lifecycleScope.launch { summary = "Loaded" }
    summary!!.length //? unproved
  }
}
