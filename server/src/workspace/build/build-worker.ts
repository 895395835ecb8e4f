import { BuildEngine, type BuildService } from './build-engine';
import { Disk } from '../machine/disk';
import { systemPrograms } from '../machine/programs';
import { serve } from '../machine/thread';

serve<BuildService>(new BuildEngine(new Disk(), systemPrograms, process.env));
