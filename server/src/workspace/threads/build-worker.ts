import { BuildEngine, type BuildService } from '../build/build-engine';
import { Disk } from '../disk';
import { systemPrograms } from '../programs';
import { serve } from './rpc';

serve<BuildService>(new BuildEngine(new Disk(), systemPrograms, process.env));
