import { createStore } from "../stores/router.ts";
import { DecoderPool } from "./decoder-pool.ts";
import { serve } from "./rpc.ts";
import { createService } from "./service.ts";

serve(createService(createStore, new DecoderPool()));
