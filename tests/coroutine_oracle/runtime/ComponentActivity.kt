package androidx.activity

import android.os.Bundle
import androidx.lifecycle.Lifecycle
import androidx.lifecycle.LifecycleCoroutineScope
import androidx.lifecycle.LifecycleOwner
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob

/** Takes the place of the stand-in, whose methods cannot run. */
open class ComponentActivity : LifecycleOwner {
  val ownScope =
    object : LifecycleCoroutineScope() {
      override val coroutineContext = SupervisorJob() + Dispatchers.Main.immediate
    }

  override fun getLifecycle(): Lifecycle = throw UnsupportedOperationException()

  open fun onCreate(state: Bundle?) {}

  open fun onStart() {}

  open fun onStop() {}

  open fun onDestroy() {}
}
