package androidx.lifecycle

import androidx.activity.ComponentActivity

val LifecycleOwner.lifecycleScope: LifecycleCoroutineScope
  get() = (this as ComponentActivity).ownScope
