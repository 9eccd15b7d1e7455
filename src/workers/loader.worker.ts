import { createStore } from "../stores/router.ts";
import { createService } from "./service.ts";
import { DecoderPool } from "./threads/decoder-pool.ts";
import { serve } from "./threads/rpc.ts";

serve(createService(createStore, new DecoderPool()));
