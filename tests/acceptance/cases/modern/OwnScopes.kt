package demo.ownscopes

import android.app.Activity
import android.os.Bundle
import androidx.lifecycle.ViewModel
import androidx.lifecycle.viewModelScope
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.GlobalScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.MainScope
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch

class Session {
  fun ping() {}
}

class MainScoped : Activity() {
  private val scope = MainScope()
  private var session: Session? = null

  override fun onCreate(state: Bundle?) {
    session = Session()
    scope.launch {
      launch {
        delay(10)
        session!!.ping() //? bug=alarm(onCreate,onDestroy,resume) fix=refuted
      }
    }
  }

  override fun onDestroy() {
    scope.cancel() //+
    session = null
  }
}

class SelfScoped : Activity(), CoroutineScope {
  private val job = Job()
  override val coroutineContext get() = Dispatchers.Main + job
  private var session: Session? = null

  override fun onCreate(state: Bundle?) {
    session = Session()
    // Dispatchers.Main posts even the start.
    launch { session!!.ping() } //? bug=alarm(onCreate,onDestroy,start) fix=refuted
  }

  override fun onDestroy() {
    job.cancel() //+
    session = null
  }
}

class Restarted : Activity() {
  private val scope = CoroutineScope(SupervisorJob() + Dispatchers.Main)
  private var session: Session? = null

  override fun onStart() {
    session = Session()
    scope.launch {
      delay(10)
      session!!.ping() //? bug=alarm(onStart,onStop,resume) fix=refuted
    }
  }

  override fun onStop() {
    scope.coroutineContext.cancelChildren() //+
    session = null
  }
}

class Polling : ViewModel() {
  private var session: Session? = Session()

  init {
    GlobalScope.launch(Dispatchers.Main) { //-
    viewModelScope.launch { //+
      delay(10)
      session!!.ping() //? bug=alarm(onCleared,resume) fix=refuted
    }
  }

  override fun onCleared() {
    session = null
  }
}
