package demo

import android.os.Bundle
import android.view.View
import androidx.fragment.app.Fragment
import org.thirdparty.Jobs

/** `as`, `requireNotNull` and `checkNotNull` fail on null, as `!!` does. */
class Demands : Fragment() {
  private var shown: Any? = null

  override fun onViewCreated(view: View, state: Bundle?) {
    shown = view
    Jobs.later {
      if (shown == null) return@later //+
      (shown as View).setEnabled(true) //? bug=alarm(onViewCreated,onDestroyView,run) fix=refuted
    }
    Jobs.later {
      if (shown == null) return@later //+
      requireNotNull(shown) //? bug=alarm(onViewCreated,onDestroyView,run) fix=refuted
    }
    Jobs.later {
      if (shown == null) return@later //+
      checkNotNull(shown) //? bug=alarm(onViewCreated,onDestroyView,run) fix=refuted
    }
  }

  override fun onDestroyView() {
    shown = null
  }
}
