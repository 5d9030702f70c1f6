package kotlinx.coroutines

external suspend fun delay(timeMillis: Long)
